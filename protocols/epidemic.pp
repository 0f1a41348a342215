# One rule that tells everyone: is anybody infected?
#
# The smallest useful protocol, and a part of most others. Among n agents it takes
# about 2 ln n units of parallel time: try `iotui simulate` with x=1 y=999999999.
#
# Verdict: correct.
protocol "Epidemic"

states susceptible, infected
input x = infected, y = susceptible
output 1: infected
predicate x >= 1

infect: susceptible sees infected -> infected

assert ends: eventually always silent
