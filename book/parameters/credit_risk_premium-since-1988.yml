# Only the years of falling bill rates, in which Barclays reports excess returns.
start: "1988-08"
end: "2014-12"
