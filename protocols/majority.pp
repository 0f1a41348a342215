# Exact majority in four states, which needs a two-way rule.
#
# Strong opinions cancel in pairs, and those left over convert the weak ones. Cancelling
# changes both agents, and no observation protocol can compare two counts. The proof is
# a linear one, which `iotui check --explain` puts into words.
#
# Verdict: correct.
protocol "Four-state majority"

states Yes, No, yes, no
input x = Yes, y = No
output 1: Yes, yes
predicate x >= y

cancel:      Yes, No -> yes, no
convert_yes: no sees Yes -> yes
convert_no:  yes sees No -> no
break_tie:   no sees yes -> yes

assert cancelled: eventually always (Yes == 0 or No == 0)
