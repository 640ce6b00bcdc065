# A command that discards is refused where its words point at something other than what it would hit.
vaultfs init other >/dev/null
mkdir live
vaultfs mount --create vault live >/dev/null
mkdir live/docs live/junk
echo text | tee live/docs/f live/f live/gone >/dev/null
rm live/gone
ln -s docs live/link
ln -s live/docs outside-link
vaultfs snapshot create s --vault vault >/dev/null
vaultfs branch create b --vault vault >/dev/null
vaultfs mount --create --snapshot s vault past >/dev/null
vaultfs mount --create --branch b vault side >/dev/null

everything=(--older-than 0s --yes)
refused 2 'cannot keep to /junk' prune live/junk "${everything[@]}"
refused 2 'cannot keep to /junk' prune live/junk --vault vault "${everything[@]}"
refused 2 'cannot keep to this branch' prune side "${everything[@]}"
refused 2 "mount of the snapshot 's'" prune past "${everything[@]}"
refused 2 'is not that of --vault' prune other --vault vault "${everything[@]}"
refused 2 'does not exist' gc live/dry-run
refused 2 'another vault' backup vault copy --vault other
refused 2 "mount of the snapshot 's'" purge past/f --yes
refused 2 "mount of the snapshot 's'" tag add t past/f
refused 2 'symbolic link' purge live/link/ --yes
refused 2 'symbolic link' purge outside-link --yes
refused 2 'goes up' purge live/missing/../docs --yes
(cd live/docs && refused 2 'write it from /' purge f --vault ../../vault --yes)
equal "$(cat live/f live/docs/f live/.vault/deleted/gone | xargs)" 'text text text'

vaultfs unmount past
vaultfs unmount side
vaultfs branch delete b --vault vault --yes >/dev/null
(cd live/junk && vaultfs purge ../link --yes >/dev/null)
vaultfs purge live/junk/ --yes >/dev/null
equal "$(echo live/* live/docs/*)" 'live/docs live/f live/docs/f'
vaultfs prune live --vault vault "${everything[@]}" >/dev/null
equal "$(ls live/.vault/deleted)" ''
vaultfs unmount live
