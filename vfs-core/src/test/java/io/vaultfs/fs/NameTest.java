package io.vaultfs.fs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NameTest {
  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "a/b", "a\0"})
  void refusesWhatNoDiskHolds(String text) {
    assertThatThrownBy(() -> Name.of(text)).hasMessageContaining("cannot be a name");
  }

  @Test
  void anyBytesSurviveBeingText() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      byte[] bytes = new byte[random.nextInt(8)];
      random.nextBytes(bytes);
      assertThat(ByteText.encode(ByteText.decode(bytes))).isEqualTo(bytes);
    }
    assertThat(ByteText.encode("\uD83D\uDCA9\uFFFD"))
        .isEqualTo("\uD83D\uDCA9\uFFFD".getBytes(UTF_8));
  }
}
