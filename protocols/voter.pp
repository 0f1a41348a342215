# Always a consensus, but chance decides which.
#
# Each agent copies the opinion it sees. That computes no predicate, and the assertion
# states what it does achieve. Yes wins with probability x / (x + y): try
# `iotui simulate --exact` with x=3 y=7.
#
# Verdict: ill-specified, two-outcomes with 2 agents.
protocol "Voter model"

states yes, no
input x = yes, y = no
output 1: yes

agree:    no sees yes -> yes
disagree: yes sees no -> no

assert agreement: eventually always (yes == 0 or no == 0)
