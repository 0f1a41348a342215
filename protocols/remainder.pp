# Does a weighted sum leave the remainder c, modulo m?
#
# Two agents that hold numbers add them up, and one of them retires. The last holder
# has the remainder of the whole sum, and the retired agents copy its answer.
#
# Verdict: correct.
protocol "Remainder"
param m = 5, c = 1

states holds[0..m-1], yes, no
input x = holds[1], y = holds[2 % m]
output 1: holds[c], yes
predicate (x + 2*y) % m == c

add:    holds[i], holds[j] -> holds[(i+j) % m], no   for i in 0..m-1, j in i..m-1
accept: no sees holds[c] -> yes
reject: yes sees holds[i] -> no                      for i in 0..m-1 if i != c

assert one_holder: eventually always sum(holds[0..m-1]) == 1
