package io.vaultfs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import io.vaultfs.control.Console;
import io.vaultfs.support.HostFiles;
import io.vaultfs.testing.CommandLineTest;
import io.vaultfs.testing.MemoryStores;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Command lines as {@code main} gets them: each finds and opens its vault by itself, or has none.
 */
class ProgramTest extends CommandLineTest {
  @Override
  protected int dispatch(List<String> words, Console console) {
    vault.close();
    try {
      return Dispatcher.runHere(words, "", console);
    } finally {
      open();
    }
  }

  @Test
  void initMakesVaultThatCommandsCanOpen() {
    assertPrints(
        "init $TMP/new --backend memory",
        "Created the vault $TMP/new (memory).",
        "{vault: '$TMP/new', backend: 'memory'}");
    assertPrints("config get history.deleted --vault $TMP/new", "30d", "'30d'");
    assertFails("init $TMP --backend memory", 1, "$TMP is not a vault and not empty");
  }

  @Test
  void initMakesSharedVault() {
    Layout layout = new MemoryStores().newSharedLayout();
    String init = "init $TMP/new --backend shared-memory --database " + layout.database();
    assertFails(init, 2, "needs --database URL and --store");
    assertPrints(
        init + " --store " + layout.store(),
        "Created the vault $TMP/new (shared-memory).",
        "{vault: '$TMP/new', backend: 'shared-memory'}");
    assertThat(Vault.join(folder.resolveSibling("second"), layout.backend(), layout.database(), ""))
        .isEqualTo(layout);
  }

  @Test
  void changeToNamedVaultIsCommitted() {
    drive.save("/f", "text");
    assertPrints(
        "clone /f /g --vault $TMP/vault", "Cloned to /g (1 item).", "{path: '/g', changed: 1}");
    assertThat(drive.text("/g")).isEqualTo("text");
  }

  @ParameterizedTest
  @CsvSource({
    "log /f --vault $TMP, 1, $TMP is not a vault",
    "join $TMP/new --database nonsense, 2, write the database as postgres://",
    "unmount $TMP, 1, no vault is mounted on $TMP",
    "completion csh, 2, there is no completion for 'csh'",
    "snapshot, 2, 'name a command: create, list, diff, rollback, delete'",
    "prune --olderthan 1d, 2, did you mean --older-than?",
  })
  void refuses(String line, int status, String message) {
    assertFails(line, status, message);
  }

  @Test
  void completionKnowsTheCommands() {
    Outcome outcome = run("completion bash");
    assertThat(outcome.status()).isZero();
    assertThat(outcome.stdout()).contains("'config ') members='get set list'");
  }

  /** Its status and its other rows depend on the machine. */
  @Test
  void doctorChecksTheNamedVault() {
    assertThat(doctorsRow("$TMP/vault")).isEqualTo("ok vault $TMP/vault");
    assertThat(doctorsRow("$TMP")).startsWith("fault vault $TMP is not a vault");
    assertThat(run("doctor $TMP").status()).isEqualTo(1);
  }

  private String doctorsRow(String place) {
    String output = run("doctor " + place).stdout();
    Stream<String> rows =
        form == Form.TEXT
            ? output.lines().map(row -> row.replaceAll(" +", " "))
            : parse(output).getAsJsonArray().asList().stream()
                .map(
                    row ->
                        Stream.of("status", "check", "detail")
                            .map(name -> row.getAsJsonObject().get(name).getAsString())
                            .collect(Collectors.joining(" ")));
    return rows.filter(row -> row.matches("\\w+ vault .*")).findFirst().orElseThrow();
  }

  /** The pom sets the variables, so that the developer's own file managers are left alone. */
  @Test
  @EnabledIfEnvironmentVariable(named = "XDG_CONFIG_HOME", matches = ".*/target/home/config")
  @EnabledIfEnvironmentVariable(named = "XDG_DATA_HOME", matches = ".*/target/home/data")
  void desktopActionsAreInstalledAndRemovedButReplaceNothing() throws IOException {
    Path home = Path.of(System.getenv("XDG_DATA_HOME")).getParent();
    Path menu = home.resolve("data/kio/servicemenus/vaultfs.desktop");
    HostFiles.deleteTree(home);

    assertThat(filesListedBy("desktop install"))
        .contains(menu, home.resolve("config/Thunar/uca.xml"))
        .allMatch(Files::isRegularFile);
    assertThat(filesListedBy("desktop uninstall")).contains(menu);
    assertThat(menu).doesNotExist();

    Files.writeString(menu, "my own");
    assertFails("desktop install", 1, "vaultfs.desktop is your own");
    assertPrints("desktop uninstall", "", "[]");
    assertThat(menu).hasContent("my own");
  }

  private List<Path> filesListedBy(String line) {
    String output = run(line).stdout();
    Stream<String> files =
        form == Form.TEXT
            ? output.lines()
            : parse(output).getAsJsonArray().asList().stream().map(JsonElement::getAsString);
    return files.map(Path::of).toList();
  }
}
