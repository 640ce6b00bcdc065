package io.vaultfs.search.index;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.search.query.Query;
import java.util.List;

/**
 * What to search for, and where.
 *
 * @param queries from {@link Query#parse}
 * @param history whether old versions, deleted files and the trash count too
 */
public record SearchRequest(List<Query> queries, VaultPath under, int limit, boolean history) {}
