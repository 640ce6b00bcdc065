package io.vaultfs.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import io.vaultfs.cli.InProcess;
import io.vaultfs.control.Console;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A test that types command lines, in this process and with no mount. Each test runs twice: as it
 * is written, and with {@code --json} added to each line. In lines and in output, {@code $TMP}
 * stands for the temporary folder that holds the vault. Times are in UTC, and whole seconds.
 */
@ParameterizedClass(name = "{0}")
@EnumSource(CommandLineTest.Form.class)
public abstract class CommandLineTest extends VaultTest {
  /** The form of the output that is asked for. */
  public enum Form {
    TEXT,
    JSON
  }

  /** How a command ended. */
  public record Outcome(int status, String stdout, String stderr) {}

  private final TimeZone zone = TimeZone.getDefault();

  @Parameter protected Form form;

  @BeforeEach
  final void useUtc() {
    TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
  }

  @AfterEach
  final void restoreZone() {
    TimeZone.setDefault(zone);
  }

  /** Runs on the open vault, so that paths are within it and the clock is the test's. */
  protected int dispatch(List<String> words, Console console) {
    return InProcess.run(vault, words, console);
  }

  /** Runs a line whose words are parted by spaces. */
  protected final Outcome run(String line) {
    String temporary = folder.getParent().toString();
    List<String> words =
        Stream.of((form == Form.JSON ? line + " --json" : line).split(" ", -1))
            .map(word -> word.replace("$TMP", temporary))
            .toList();
    Transcript console = new Transcript();
    int status = dispatch(words, console);
    return new Outcome(
        status,
        console.stdout().replace(temporary, "$TMP").replaceAll("(:\\d\\d)\\.\\d+Z", "$1Z"),
        console.stderr().replace(temporary, "$TMP"));
  }

  /** Runs lines that only prepare a test. */
  protected final void given(String... lines) {
    for (String line : lines) {
      Outcome outcome = run(line);
      assertThat(outcome.status()).as("%s: %s", line, outcome).isZero();
    }
  }

  /** Asserts success, silence on standard error, and the output as {@link #assertOutput} does. */
  protected final void assertPrints(String line, String text, String json) {
    Outcome outcome = run(line);
    assertThat(outcome.stderr()).as(line).isEmpty();
    assertThat(outcome.status()).as(line).isZero();
    assertOutput(outcome, text, json);
  }

  /**
   * Asserts standard output, in the form that this run has asked for.
   *
   * @param text all of it; the last line break may be left out
   * @param json with single quotes, and names need none; fields that it leaves out are not compared
   */
  protected final void assertOutput(Outcome outcome, String text, String json) {
    if (form == Form.TEXT) {
      assertThat(outcome.stdout())
          .isEqualTo(text.isEmpty() || text.endsWith("\n") ? text : text + "\n");
    } else {
      JsonElement expected = JsonParser.parseString(json);
      assertThat(shapedLike(expected, parse(outcome.stdout()))).isEqualTo(expected);
    }
  }

  /** Asserts that the command prints only one line, on standard error, that has the message. */
  protected final void assertFails(String line, int status, String message) {
    Outcome outcome = run(line);
    assertThat(outcome.stderr()).as(line).startsWith("vaultfs: ").contains(message).hasLineCount(1);
    assertThat(outcome.stdout()).as(line).isEmpty();
    assertThat(outcome.status()).as(line).isEqualTo(status);
  }

  /** Accepts nothing but one value in standard JSON. */
  protected static JsonElement parse(String json) {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(json, JsonElement.class);
  }

  private static JsonElement shapedLike(JsonElement shape, JsonElement value) {
    if (shape instanceof JsonObject names && value instanceof JsonObject fields) {
      JsonObject kept = new JsonObject();
      names.keySet().stream()
          .filter(fields::has)
          .forEach(name -> kept.add(name, shapedLike(names.get(name), fields.get(name))));
      return kept;
    }
    if (shape instanceof JsonArray shapes
        && value instanceof JsonArray items
        && shapes.size() == items.size()) {
      JsonArray kept = new JsonArray();
      for (int i = 0; i < items.size(); i++) {
        kept.add(shapedLike(shapes.get(i), items.get(i)));
      }
      return kept;
    }
    return value;
  }
}
