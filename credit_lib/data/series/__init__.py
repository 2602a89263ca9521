"""Tables to checked time series: public files, index histories and embedded extracts."""
