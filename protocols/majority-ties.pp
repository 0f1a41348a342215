# Majority with ties: three outputs, and a claim by cases.
#
# Two strong opinions cancel into a strong tie. An opinion that is left over breaks
# the ties, and each strong state converts the weak ones.
#
# Verdict: correct.
protocol "Majority with ties"

states Yes, No, Tie, yes, no, tie
input x = Yes, y = No
output yes: Yes, yes
output no: No, no
output tie: Tie, tie
computes yes if x > y, no if x < y, tie otherwise

cancel:      Yes, No -> Tie, Tie
convert_yes: s sees Yes -> yes  for s in {Tie, no, tie}
convert_no:  s sees No -> no    for s in {Tie, yes, tie}
convert_tie: s sees Tie -> tie  for s in {yes, no}

assert margin: eventually always Yes + No == abs(input.x - input.y)
