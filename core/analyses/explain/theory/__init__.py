"""How a result was reached: stiffness matrices, convergence and the count of modes."""
