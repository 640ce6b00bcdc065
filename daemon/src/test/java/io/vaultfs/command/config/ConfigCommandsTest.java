package io.vaultfs.command.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.settings.Setting;
import io.vaultfs.testing.CommandLineTest;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ConfigCommandsTest extends CommandLineTest {
  @Test
  void getPrintsOneSetting() {
    assertPrints("config get history.deleted", "30d", "'30d'");
    assertFails("config get history.delete", 2, "did you mean history.deleted?");
  }

  @Test
  void setOutlastsTheOpening() {
    assertPrints("config set history.deleted 90d", "", "{'history.deleted': '90d'}");
    assertFails("config set history.deleted soon", 2, "'soon' is not an age");
    reopen();
    assertThat(vault.settings().get(Setting.DELETED)).isEqualTo(Duration.ofDays(90));
  }

  @Test
  void listShowsChangedSettingsAndDefaults() {
    given("config set history.deleted 90d");
    if (form == Form.TEXT) {
      assertThat(run("config list").stdout())
          .containsPattern("(?m)^history.deleted = 90d +# how long deleted files are kept$")
          .containsPattern("(?m)^compression.level = 3 +# zstd level");
    } else {
      assertPrints("config list", "", "{'history.deleted': '90d', 'compression.level': '3'}");
    }
    assertFails("config list --branch none", 1, "no branch is named 'none'");
  }
}
