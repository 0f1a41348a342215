# The paper's example of why two-way rules are harder.
#
# From "Verification of Immediate Observation Population Protocols" (Esparza, Ganty,
# Majumdar and Weil-Kennedy, CONCUR 2018). The rule changes both agents and so ties two
# counts together, which no counting constraint can say. A linear proof can: the
# difference of the two never changes.
#
# Verdict: holds.
protocol "One two-way rule"

states q1, q2, q3, q4
input x = q1, y = q2

t: (q1, q2) -> (q3, q4)

assert tied: always q3 == q4
