package io.vaultfs.store;

import io.vaultfs.support.Fields;
import java.time.Instant;

/**
 * What came of a request that had an id.
 *
 * @param request a hash of what was asked
 * @param output what was answered, or empty if only the change itself was recorded
 */
public record Receipt(Instant time, String request, int status, String output) {
  /** Keyed by id. */
  public static final Table<Receipt> TABLE =
      Table.plain(
          "receipts",
          Serializer.of(
              18,
              (out, receipt) -> {
                Fields.writeTime(out, receipt.time);
                Fields.writeText(out, receipt.request);
                Fields.writeNumber(out, receipt.status);
                Fields.writeText(out, receipt.output);
              },
              in ->
                  new Receipt(
                      Fields.readTime(in),
                      Fields.readText(in),
                      (int) Fields.readNumber(in),
                      Fields.readText(in))));
}
