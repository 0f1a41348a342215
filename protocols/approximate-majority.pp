# Fast and usually right, which is not the same as correct.
#
# An agent that meets the other opinion goes blank, and a blank one takes the next
# opinion it sees. A clear majority nearly always wins, as `iotui simulate` shows, but
# some run lets any minority win. What always holds is in the assertions.
#
# Verdict: ill-specified, two-outcomes with 2 agents.
protocol "Approximate majority"

states yes, no, blank
input x = yes, y = no
output 1: yes

doubt_yes: yes sees no -> blank
doubt_no:  no sees yes -> blank
adopt_yes: blank sees yes -> yes
adopt_no:  blank sees no -> no

assert opinionated: always yes + no >= 1
assert agreement: eventually always (blank == 0 and (yes == 0 or no == 0))
