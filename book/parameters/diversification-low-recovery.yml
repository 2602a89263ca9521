# Bondholders recover a quarter of their claim, not 40%.
lgd: 0.75
