# A what-if: a fifth of Baa issuers default within 20 years, and creditors recover a quarter.
cumulative_default: 0.2
recovery: 0.25
