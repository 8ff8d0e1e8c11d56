"""How a result was reached: stiffness matrices, convergence, the count of modes and vibration."""
