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

states leader[-s..s], follower[-s..s, 0..1]
input x = leader[a], y = leader[-b]
output 1: leader[c..s], follower[-s..s, 1]
predicate a*x - b*y >= c

# t is the part of u + v that a leader can hold.
meet:   leader[u], leader[v] -> leader[t], follower[u+v-t, 0]   for u in -s..s, v in u..s,
            t in -s..s if t == max(-s, min(s, u+v))
take:   leader[u], follower[v, o] -> leader[t], follower[u+v-t, o]   for u in -s..s, v in -s..s,
            o in 0..1, t in -s..s if t == max(-s, min(s, u+v)) and t != u
accept: follower[v, 0] sees leader[u] -> follower[v, 1]   for v in -s..s, u in c..s
reject: follower[v, 1] sees leader[u] -> follower[v, 0]   for v in -s..s, u in -s..c-1
