package io.vaultfs.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private Path file;

  @BeforeEach
  void choose(@TempDir Path folder) {
    file = folder.resolve("settings.conf");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void readsWhatEditorsWrite(String charset, boolean mark) throws IOException {
    String text =
        "# café\r\n\r\n  History.Daily: \"45 days\"  # why\r\npack.size=2GB\rhistory.ignore = #*#, *.o";
    Files.write(file, ((mark ? "\uFEFF" : "") + text).getBytes(charset));
    Settings settings = new Settings(file);
    assertThat(settings.get(Setting.DAILY)).isEqualTo(Duration.ofDays(45));
    assertThat(settings.get(Setting.PACK_SIZE)).isEqualTo(2_000_000_000L);
    assertThat(settings.text(Setting.IGNORE)).isEqualTo("#*#, *.o");
  }

  @ParameterizedTest
  @CsvSource({
    "history.dayly = 1d, did you mean history.daily?",
    "history.daily 1d, name = value",
    "compression.level = 30, from 0 to 19",
    "log.level = info, also set on line 1",
  })
  void refusesWithTheLineAndTheCause(String line, String cause) throws IOException {
    Files.writeString(file, "log.level = warn\n" + line);
    assertThatThrownBy(() -> new Settings(file)).hasMessageContainingAll("line 2", cause);
  }

  @Test
  void refusesValueWhoseEncodingItWouldHaveToGuess() throws IOException {
    Files.writeString(file, "history.ignore = café/", ISO_8859_1);
    assertThatThrownBy(() -> new Settings(file)).hasMessageContainingAll("line 1", "is not UTF-8");
  }

  @Test
  void settingKeepsOtherLinesAndRefusalChangesNothing() throws IOException {
    Files.writeString(file, "# mine\nhistory.daily = 1d\n");
    Settings settings = new Settings(file);
    settings.set(Setting.DAILY, "2d");
    settings.set(Setting.KEEP_VERSIONS, "3");
    assertThatThrownBy(() -> settings.set(Setting.IGNORE, "a\nlog.level = x"))
        .isInstanceOf(VfsException.class);
    assertThat(file).hasContent("# mine\nhistory.daily = 2d\nhistory.keep-versions = 3\n");
    assertThat(settings.get(Setting.KEEP_VERSIONS)).isEqualTo(3);
  }
}
