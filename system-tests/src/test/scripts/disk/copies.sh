sample_tree "$SCRATCH/sample"
cp -a "$SCRATCH/sample" copied
rsync -aHX --modify-window=-1 copied/ synced
mkdir unpacked
tar -C synced --format=posix -c . | tar -C unpacked -xp
for copy in copied synced unpacked; do
  diff -r "$SCRATCH/sample" $copy
  equal "$(listing $copy)" "$(listing "$SCRATCH/sample")"
done
[ ! copied/numbers -ef synced/numbers ]
