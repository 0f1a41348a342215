# A reaction network that computes 2x, by making agents.
#
# Under `reactions` a rule may change the number of agents. The proof weighs an X as
# two Y. No rule raises that weight, so every input reaches finitely many configurations.
#
# Verdict: holds.
protocol "Doubling"
reactions

states X, Y
input x = X

split: X -> 2Y

assert doubles: eventually always Y == 2 * input.x
assert never_too_many: always Y <= 2 * input.x
