# Each fixture holds a vault, and what the program that wrote it showed of it.
. "$SCRIPTS/../fixtures/describe.sh"
for fixture in "$SCRIPTS"/../fixtures/format*.tar.gz; do
  rm -rf vault
  tar -xzf "$fixture" --no-same-owner
  stored() { cat vault/format vault/metadata/data.{mdb,sqlite} vault/packs/*/* 2>/dev/null | sha256sum; }
  before=$(stored || true)
  mount_vault --read-only
  diff expected <(describe)
  equal "$(vaultfs tag find --vault vault tax 2026 and not 日本)" /docs/report.txt
  vaultfs unmount "$DIR"
  equal "$(stored || true)" "$before"

  mount_vault
  diff expected <(describe)
  equal "$(ls "$DIR/.vault/tags/日本")" docs
  if [[ $fixture != *format1-* ]]; then
    equal "$(vaultfs tag find --vault vault --branch side 日本)" /copy
    equal "$(vaultfs cat --vault vault --branch side /copy/report.txt)" third
    equal "$(vaultfs watch --vault vault --since 0 --no-follow --json | head -1 | json 'j["path"]')" /docs
  fi
  vaultfs fsck --full "$DIR"
  vaultfs unmount "$DIR"
  equal "$(head -1 vault/format)" 'vaultfs format 2'
done
sed -i 's/format 2/format 3/' vault/format
refused 1 'upgrade vaultfs' mount vault drive
