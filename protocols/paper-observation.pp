# The paper's example of one observation rule.
#
# The scheme P1 of "Verification of Immediate Observation Population Protocols" (Esparza,
# Ganty, Majumdar and Weil-Kennedy, CONCUR 2018), with the observed agent first as they
# write it. Inputs and outputs are added here. What it reaches from a counting set is a
# counting set: try `iotui eval` with "post*(q1 == 1 and q2 >= 2 and q3 == 0)".
#
# Verdict: correct.
protocol "One observation"

states q1, q2, q3
input x = q1, y = q2
output 1: q1, q3
predicate x >= 1

t: (q1, q2) -> (q1, q3)
