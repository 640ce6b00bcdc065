# A change by command shows at once, through whatever the kernel has cached.
mount_vault
cd "$DIR"
echo first >f
echo later >f
exec 3<f
read -r -n 1 <&3
vaultfs restore f --version 1
equal "$(cat <&3) $(cat f) $(versions f)" 'irst first first later first'
exec 3<&-

sample_tree tree
cp -a tree "$SCRATCH/expected"
rm -rf tree
[ ! -e tree ]
ls >/dev/null
equal "$(vaultfs deleted tree --json | json 'len(j)')" 7
diff -r .vault/deleted/tree "$SCRATCH/expected"
vaultfs restore tree
equal "$(ls -A | xargs) $(ls -A .vault/deleted)" 'f tree '
diff -r tree "$SCRATCH/expected"
equal "$(listing tree | grep ' [fl] ')" "$(listing "$SCRATCH/expected" | grep ' [fl] ')"

vaultfs snapshot create good
good=$(listing .)
mv 'tree/a b' moved
rm f
mkdir f
echo longer than it was >tree/nothing
bad=$(listing .)
undo=$(vaultfs snapshot rollback good --json | json 'j["undo"]')
equal "$(listing .)" "$good"
diff -r tree "$SCRATCH/expected"
vaultfs snapshot rollback "$undo"
equal "$(listing .)" "$bad"

mkdir doomed
echo inside >doomed/file
cd doomed
rm -r ../doomed
vaultfs restore file
cd "$DIR"
equal "$(cat doomed/file)" inside
vaultfs purge doomed --yes
[ ! -e doomed ]
[ ! -e .vault/versions/doomed ]
log_is_clean
