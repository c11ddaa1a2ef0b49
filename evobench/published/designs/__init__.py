"""Read tables of printed designs. The caller says which variables the problem has."""
