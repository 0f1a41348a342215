# An epidemic with rates, which need not reach everyone.
#
# A reaction network runs in continuous time. Each case infects r others on average while
# all are susceptible: try `iotui simulate` with healthy=9990 sick=10, where about 9,400
# fall ill, and again with -p r=1. Verdicts do not depend on the rates.
#
# Verdict: holds.
protocol "SIR epidemic"
reactions
param r = 3

states susceptible, infected, recovered
input healthy = susceptible, sick = infected

infect:  susceptible + infected -> 2 infected  [k = r]
recover: infected -> recovered                 [k = 1]

assert ends: eventually always infected == 0
assert no_case_from_nowhere: always (input.sick == 0 implies recovered == 0)
