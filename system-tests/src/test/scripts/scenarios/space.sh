mount_vault
cd "$DIR"
kib() { du -sk "$VAULT" | cut -f1; }
for _ in 1 2 3; do
  head -c 4M /dev/urandom >big
done
cp big copy
vaultfs sync
(($(kib) > 12288 && $(kib) < 13500))
equal "$(vaultfs stats --json | json 'j["historyBytes"] >> 20, j["largestHistories"][0]["path"]')" '8 /big'
refused 1 'would drop 2 versions.*--yes' prune --keep 1 --older-than 0s
vaultfs prune --keep 2 --older-than 0s --yes
(($(kib) < 9500))

# The daemon does the same by itself.
for setting in every-commit hourly daily versions deleted; do
  vaultfs config set history.$setting 0s
done
vaultfs config set history.keep-versions 1
vaultfs config set maintenance.grace 0s
vaultfs config set maintenance.interval 1s
has_shrunk() { (($(kib) < 5500)); }
eventually has_shrunk
remount
cmp big copy
log_is_clean
