"""The rule rows as a CP-SAT model, for proofs. Nothing else imports OR-Tools."""
