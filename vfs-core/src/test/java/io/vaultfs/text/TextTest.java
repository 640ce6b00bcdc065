package io.vaultfs.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.Name;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  private static final Instant NOW = Instant.parse("2026-12-20T12:00:00Z");
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @ParameterizedTest
  @CsvSource({
    "2026-12-20T10:00:00.5Z, 2026-12-20T10:00:00.5Z",
    "2026-12-20T10:00:00-05:00, 2026-12-20T15:00:00Z",
    "20261220T100000Z, 2026-12-20T10:00:00Z",
    "2026-12-20 14:00, 2026-12-20T13:00:00Z",
    "2026-07-01 14:00, 2026-07-01T12:00:00Z",
    "2026-12-20T14-03-11, 2026-12-20T13:03:11Z",
    "2026-12-20, 2026-12-19T23:00:00Z",
    "9:30, 2026-12-20T08:30:00Z",
    "yesterday, 2026-12-19T12:00:00Z",
    "Yesterday 18:00, 2026-12-19T17:00:00Z",
    "10 minutes ago, 2026-12-20T11:50:00Z",
    "an hour ago, 2026-12-20T11:00:00Z",
    "1h30m ago, 2026-12-20T10:30:00Z",
  })
  void readsTimes(String text, Instant expected) {
    assertThat(TimeText.parse(text, NOW, BERLIN)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "soon", "2026-02-30", "25:00", "12/11/2026", "ago", "999999999 years ago"})
  void refusesWhatIsNoTime(String text) {
    assertThatThrownBy(() -> TimeText.parse(text, NOW, BERLIN))
        .hasMessageContaining("is not a time");
  }

  @Test
  void readsAndWritesSizesAndAges() {
    assertThat(Stream.of("2GB", "1.5 KiB", "3m", "7").map(Sizes::parse))
        .containsExactly(2_000_000_000L, 1536L, 3L << 20, 7L);
    assertThat(Stream.of(1023L, 1536L, 5L << 30).map(Sizes::format))
        .containsExactly("1023 B", "1.5 KiB", "5.0 GiB");
    assertThat(Ages.parse("30 Days")).isEqualTo(Duration.ofDays(30));
    assertThatThrownBy(() -> Ages.parse("30")).hasMessageContaining("like 30d");
  }

  @Test
  void matchesNames() {
    NamePatterns patterns = NamePatterns.parse("*.sw?, a*b*c, .git/**");
    assertThat(
            Stream.of(".f.swp", "abxbc", "f.swap", "abcx", ".git")
                .map(Name::of)
                .map(patterns::matchesFile))
        .containsExactly(true, true, false, false, false);
    assertThat(patterns.matchesFolder(Name.of(".git"))).isTrue();
    assertThatThrownBy(() -> NamePatterns.parse("a/b")).hasMessageContaining("is a path");
  }

  @Test
  void escapesWhatCouldMoveTheCursor() {
    assertThat(Escapes.forTerminal("é\n\u001B\u009B\u202E\uDCE9"))
        .isEqualTo("é\\n\\x1b\\u009b\\u202e\\xe9");
  }
}
