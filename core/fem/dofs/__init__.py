"""Degrees of freedom (DOFs): their numbering, kinematics, constraints and mechanisms."""
