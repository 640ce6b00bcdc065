package io.vaultfs.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The programs in the manual compile, and do what it says. */
class ManualTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir private Path folder;

  private static List<String> blocks(String page, String language) throws IOException {
    String text = Files.readString(Path.of(System.getProperty("vaultfs.checkout"), "docs", page));
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(text)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private void assertCompiles(String source) throws IOException {
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, "-proc:none", "-cp", CLASS_PATH, file.toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  @Test
  void exampleOfTheJavaApiPrintsWhatThePageShows() throws Exception {
    assertCompiles(blocks("java-api.md", "java").get(0));
    Process example =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "-cp",
                folder + ":" + CLASS_PATH,
                "Example",
                folder.resolve("vault").toString())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(example.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo(blocks("java-api.md", "text").get(0));
    assertThat(example.waitFor()).isZero();
  }

  @Test
  void recipesCompile() throws IOException {
    List<String> recipes = blocks("extending.md", "java");
    assertThat(recipes).hasSize(2);
    for (String recipe : recipes) {
      assertCompiles(recipe);
    }
  }
}
