# Four trucks are too few for fleet.lp.
trucks 4
tonnes 31
