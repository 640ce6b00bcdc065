package io.vaultfs.check;

import java.util.List;

/** One thing that is, or was, wrong. */
public record Finding(
    Fault kind, String detail, List<Affected> affected, boolean repairable, boolean repaired) {}
