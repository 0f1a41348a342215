# A leader checks that every instrument is there.
#
# The conductor is present on top of every input, and looks for one player after the
# other. Nobody else has to remember anything until the music starts.
#
# Verdict: correct.
protocol "Roll call"

states violin, viola, cello, conductor[0..2], playing
input violins = violin, violas = viola, cellos = cello
leaders conductor[0]
output 1: playing
predicate violins >= 1 and violas >= 1 and cellos >= 1

first:  conductor[0] sees violin -> conductor[1]
second: conductor[1] sees viola -> conductor[2]
third:  conductor[2] sees cello -> playing
join_violin: violin sees playing -> playing
join_viola:  viola sees playing -> playing
join_cello:  cello sees playing -> playing

assert conducted: always (playing >= 1 or sum(conductor[i] for i in 0..2) == 1)
