package io.vaultfs.command;

import io.vaultfs.chunk.Hash;
import io.vaultfs.control.Console;
import io.vaultfs.control.Invocation;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Receipt;
import io.vaultfs.vault.Vault;
import java.io.ByteArrayOutputStream;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToIntFunction;

/** Runs a command that has a request id. Sent again, it only gives its answer again. */
record IdempotentRun(
    Vault vault, String id, Invocation invocation, Terminal terminal, boolean keepsAnswer) {
  /** A longer answer is not kept. */
  private static final int MAX_OUTPUT_BYTES = 1 << 20;

  int run(ToIntFunction<Terminal> work) {
    String request = Hash.digest(ByteText.encode(String.join("\0", meaning()))).toString();
    return vault.receipts().once(id, request, () -> record(request, work), this::repeat);
  }

  /**
   * The words with their paths resolved, less those that only say where the vault is and what the
   * id is.
   */
  private List<String> meaning() {
    List<String> words = new ArrayList<>();
    for (Iterator<String> each = invocation.words().iterator(); each.hasNext(); ) {
      String word = each.next();
      if (word.matches("--vault|--request-id") && each.hasNext()) {
        each.next();
      } else if (!word.matches("(?s)(--vault|--request-id)=.*")) {
        words.add(invocation.locations().paths().getOrDefault(word, word));
      }
    }
    return words;
  }

  private Receipt record(String request, ToIntFunction<Terminal> work) {
    Recording recording = new Recording(terminal.console(), new ByteArrayOutputStream());
    int status = work.applyAsInt(new Terminal(recording, invocation.terminals()));
    String output =
        !keepsAnswer || recording.kept.size() > MAX_OUTPUT_BYTES
            ? ""
            : ByteText.decode(recording.kept.toByteArray());
    return new Receipt(vault.now(), request, status, output);
  }

  private void repeat(Receipt earlier) {
    terminal.note(
        "This request was carried out at "
            + earlier.time().truncatedTo(ChronoUnit.SECONDS)
            + ", and not again.");
    terminal.printOwnText(
        earlier.output().isEmpty() && invocation.words().contains("--json")
            ? "null\n"
            : earlier.output());
  }

  /**
   * Goes on when the client has gone, so that the client finds the work done when it comes back.
   */
  private record Recording(Console client, ByteArrayOutputStream kept) implements Console {
    @Override
    public void out(byte[] bytes) {
      if (kept.size() <= MAX_OUTPUT_BYTES) {
        kept.writeBytes(bytes);
      }
      offer(() -> client.out(bytes));
    }

    @Override
    public void err(byte[] bytes) {
      offer(() -> client.err(bytes));
    }

    @Override
    public boolean ask(String question) {
      return client.ask(question);
    }

    private static void offer(Runnable send) {
      try {
        send.run();
      } catch (VfsException e) {
        if (e.reason() != Reason.BAD_HANDLE) {
          throw e;
        }
      }
    }
  }
}
