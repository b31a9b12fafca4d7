"""The text form of AMPL's .nl files, which Pyomo, JuMP and SCIP write too (Gay, "Writing .nl Files")."""
