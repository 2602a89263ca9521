# Durations from the last five years, not ten: quicker to adapt, and noisier.
window_months: 60
