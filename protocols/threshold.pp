# Is a weighted sum at least c? Weights may be negative.
#
# Everyone starts as a leader with its weight as its value. A leader takes as much of a
# partner's value as it can hold, and the partner follows with the rest. The last leader
# ends up with the sum, or with s or -s if the sum is beyond those, and tells the others.
# With remainder.pp, it gives all that population protocols can compute.
#
# Verdict: correct.
protocol "Threshold"
param a = 2, b = 3, c = 1
param s = max(a, b, c, 1 - c)

agent leader: bool, says: bool, value: -s..s
input x = {leader: true, value: a, says: a >= c}, y = {leader: true, value: -b, says: -b >= c}
output says
predicate a*x - b*y >= c

merge: u meets v if u.leader ->
    u.value = held, u.says = held >= c,
    v.leader = false, v.value = both - held, v.says = held >= c
    where both = u.value + v.value, held = max(-s, min(s, both))
