# An action that the user has edited is neither replaced nor removed.
export XDG_DATA_HOME=$SCRATCH/data XDG_CONFIG_HOME=$SCRATCH/config
vaultfs desktop install
actions=$XDG_DATA_HOME/nautilus/scripts/Vault
echo '# mine' >>"$actions/Restore"
refused 1 'is your own' desktop install
vaultfs desktop uninstall
equal "$(ls "$actions") $(tail -n 1 "$actions/Restore")" 'Restore # mine'
