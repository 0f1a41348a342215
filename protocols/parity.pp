# Is x odd? Beyond immediate observation.
#
# Two holders add their bits, and one of them retires. The last holder has the parity,
# and the retired agents copy it. Adding changes both agents, so the proof is a linear
# one.
#
# Verdict: correct.
protocol "Parity"

agent holder: bool, bit: 0..1
input x = {holder: true, bit: 1}, y = {holder: true, bit: 0}
output bit
predicate x % 2 == 1

add:  u meets v if u.holder and v.holder -> u.bit = both, v.bit = both, v.holder = false
      where both = (u.bit + v.bit) % 2
copy: u sees v if v.holder and not u.holder -> u.bit = v.bit

assert one_holder: eventually always count(holder) == 1
