# Correct only under a promise, stated with `assume`.
#
# The undecided believe the first witness they meet. That works if there is a witness
# and no two of them disagree. Delete the `assume` line to see what goes wrong.
#
# Verdict: correct.
protocol "Rumour"

states yes, no, undecided
input saw_it = yes, saw_nothing = no, others = undecided
assume saw_it + saw_nothing >= 1 and (saw_it == 0 or saw_nothing == 0)
output 1: yes
predicate saw_it >= 1

believe: undecided sees yes -> yes
dismiss: undecided sees no -> no

assert informed: eventually always undecided == 0
