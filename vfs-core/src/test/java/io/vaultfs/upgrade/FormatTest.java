package io.vaultfs.upgrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.VfsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatTest {
  private final List<String> ran = new ArrayList<>();

  @TempDir private Path vault;

  private UpgradeStep step(String name, boolean fails) {
    return backend -> {
      ran.add(name);
      if (fails) {
        throw VfsException.damaged("cut short");
      }
    };
  }

  @BeforeEach
  void makeFirstFormat() throws IOException {
    Files.writeString(vault.resolve("format"), "vaultfs format 1\nbackend lmdb\n");
  }

  @Test
  void stepsResumeWhereTheyWereCutShort() {
    assertThatThrownBy(
            () ->
                Format.read(vault, List.of(step("a", false), step("b", true)))
                    .upgraded(null, false))
        .hasMessage("cut short");
    List<UpgradeStep> steps = List.of(step("a", false), step("b", false));
    Format.read(vault, steps).upgraded(null, false);
    Format.read(vault, steps).upgraded(null, false);
    assertThat(ran).containsExactly("a", "b", "b");
    assertThat(vault.resolve("format")).hasContent("vaultfs format 3\nbackend lmdb\n");
    assertThatThrownBy(() -> Format.read(vault, List.of())).hasMessageContaining("upgrade vaultfs");
  }

  @Test
  void openingToReadRecordsNoStep() {
    Format.read(vault, List.of(step("a", false))).upgraded(null, true);
    assertThat(ran).containsExactly("a");
    assertThat(vault.resolve("format")).hasContent("vaultfs format 1\nbackend lmdb\n");
  }
}
