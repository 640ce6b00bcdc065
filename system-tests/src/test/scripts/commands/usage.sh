refused 2 "did you mean 'snapshot'" snapshto list
refused 2 "did you mean 'snapshot create'" snapshot crate
refused 2 'name a command'
refused 2 "Unknown option.*log --help" log --bogus f
refused 2 'Missing required' restore
refused 1 'not in a mounted vault.*--vault' status
vaultfs --help | grep -c 'snapshot ' >/dev/null
vaultfs snapshot create --help | grep -A1 Example | grep -c vaultfs >/dev/null

vaultfs init vault >/dev/null
vaultfs --vault vault config set history.versions '90 days'
equal "$(vaultfs config get history.versions --vault vault)" '90 days'
equal "$(vaultfs config list --json --vault vault | json 'j["history.keep-versions"]')" 10
refused 2 'did you mean history.versions' config set history.verions 1d --vault vault
refused 2 'not an age' config set history.versions soon --vault vault
echo 'history.daily = often' >>vault/settings.conf
refused 1 "line 2: 'often' is not an age" status --vault vault
