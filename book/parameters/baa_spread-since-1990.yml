# The same model on 1990 to 2018, which the embedded yields cover.
start: "1990-01"
end: "2018-12"
