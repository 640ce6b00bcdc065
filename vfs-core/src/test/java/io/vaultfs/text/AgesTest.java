package io.vaultfs.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgesTest {
  @ParameterizedTest
  @ValueSource(strings = {"6M", "6 M", "90M", "1.5M", "1y6m", "1Y6M", "6m2d", "2m 1w"})
  void minutesOrMonthsAreNotGuessed(String text) {
    assertThat(Ages.tryParse(text)).isEmpty();
    assertThatThrownBy(() -> Ages.parse(text)).hasMessageContaining("minutes or months");
    assertThatThrownBy(() -> TimeText.parse(text + " ago", Instant.EPOCH, ZoneOffset.UTC))
        .hasMessageContaining("minutes or months");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 18, 24, 36})
  void loneSmallLetterIsMinutesUnlessHistoryIsAtStake(int number) {
    assertThat(TimeText.parse(number + "m ago", Instant.EPOCH, ZoneOffset.UTC))
        .isEqualTo(Instant.EPOCH.minus(Duration.ofMinutes(number)));
    assertThatThrownBy(() -> Ages.parseRetention(number + "m"))
        .hasMessageContaining("minutes or months");
  }

  @ParameterizedTest
  @CsvSource({
    "1h30m, PT90M",
    "1H5M, PT65M",
    "5m30s, PT330S",
    "30m, PT30M",
    "6min, PT6M",
    "6 Months, P180D",
    "0M, PT0S"
  })
  void clearAgesAreRead(String text, Duration age) {
    assertThat(Ages.parseRetention(text)).isEqualTo(age);
  }
}
