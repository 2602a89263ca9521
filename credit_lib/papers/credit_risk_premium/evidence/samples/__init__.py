"""From loaded data to the series and rows that are estimated on."""
