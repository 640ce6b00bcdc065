package io.vaultfs.control;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A command line, with what the daemon cannot know about the client. All text is {@link ByteText}.
 *
 * @param terminals the digits of those of the descriptors 0, 1 and 2 that are terminals, and an m
 *     if the user wants no colour
 */
public record Invocation(List<String> words, Locations locations, String zone, String terminals) {
  private static final int PROTOCOL = 0x76667301;
  private static final int MAX_ITEMS = 1 << 18;
  private static final int MAX_TOTAL_BYTES = 16 << 20;

  void write(DataOutputStream out) throws IOException {
    List<String> items = new ArrayList<>(List.of(zone, terminals));
    items.addAll(words);
    Map<String, String> paths = locations.encode();
    paths.forEach((word, path) -> items.addAll(List.of(word, path)));
    out.writeInt(PROTOCOL);
    out.writeInt(words.size());
    out.writeInt(paths.size());
    for (String item : items) {
      byte[] bytes = ByteText.encode(item);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
    out.flush();
  }

  public static Invocation read(DataInputStream in) throws IOException {
    if (in.readInt() != PROTOCOL) {
      throw new VfsException(
          Reason.INVALID, "the daemon is another version of vaultfs; unmount and mount again");
    }
    int wordCount = within(in.readInt(), MAX_ITEMS);
    int pathCount = within(in.readInt(), MAX_ITEMS);
    List<String> items = new ArrayList<>();
    int room = MAX_TOTAL_BYTES;
    while (items.size() < 2 + wordCount + 2 * pathCount) {
      byte[] bytes = new byte[within(in.readInt(), room)];
      in.readFully(bytes);
      room -= bytes.length;
      items.add(ByteText.decode(bytes));
    }
    Map<String, String> paths = new HashMap<>();
    for (int i = 2 + wordCount; i < items.size(); i += 2) {
      paths.put(items.get(i), items.get(i + 1));
    }
    return new Invocation(
        items.subList(2, 2 + wordCount), Locations.decode(paths), items.get(0), items.get(1));
  }

  private static int within(int count, int max) {
    if (count < 0 || count > max) {
      throw new VfsException(Reason.INVALID, "a command is limited to 262,144 words and 16 MiB");
    }
    return count;
  }
}
