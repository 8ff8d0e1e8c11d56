"""The ladder of ways to fail, which leads the results and chooses what they show."""
