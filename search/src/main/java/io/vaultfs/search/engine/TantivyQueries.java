package io.vaultfs.search.engine;

import io.indextables.tantivy4java.core.Schema;
import io.indextables.tantivy4java.query.Occur;
import io.indextables.tantivy4java.query.Query;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds one tantivy query in code, since its parser lacks prefixes, and frees its parts. */
final class TantivyQueries implements AutoCloseable {
  private final Schema schema;
  private final List<Query> made = new ArrayList<>();

  TantivyQueries(Schema schema) {
    this.schema = schema;
  }

  Query of(Condition condition, @Nullable List<Long> among) {
    if (among == null) {
      return of(condition);
    }
    Query members = own(Query.termSetQuery(schema, TantivyIndex.ID, new ArrayList<Object>(among)));
    return own(
        Query.booleanQuery(
            List.of(
                new Query.OccurQuery(Occur.MUST, of(condition)),
                new Query.OccurQuery(Occur.MUST, own(Query.constScoreQuery(members, 0))))));
  }

  private Query of(Condition condition) {
    if (condition instanceof Condition.Phrase phrase) {
      String column = phrase.field().column();
      return weighted(
          phrase.field(),
          phrase.words().size() == 1
              ? Query.termQuery(schema, column, phrase.words().get(0), "freq")
              : Query.phraseQuery(schema, column, new ArrayList<Object>(phrase.words())));
    }
    if (condition instanceof Condition.Prefix prefix) {
      String pattern = prefix.start().replaceAll("\\p{Punct}", "\\\\$0") + ".*";
      return weighted(prefix.field(), Query.regexQuery(schema, prefix.field().column(), pattern));
    }
    if (condition instanceof Condition.OneOf set) {
      return weighted(
          set.field(),
          Query.termSetQuery(schema, set.field().column(), new ArrayList<Object>(set.words())));
    }
    List<Query.OccurQuery> parts = new ArrayList<>();
    if (condition instanceof Condition.All all) {
      if (all.required().isEmpty()) {
        parts.add(new Query.OccurQuery(Occur.MUST, own(Query.allQuery())));
      }
      all.required().forEach(each -> parts.add(new Query.OccurQuery(Occur.MUST, of(each))));
      all.excluded().forEach(each -> parts.add(new Query.OccurQuery(Occur.MUST_NOT, of(each))));
    } else if (condition instanceof Condition.Any any) {
      any.choices().forEach(each -> parts.add(new Query.OccurQuery(Occur.SHOULD, of(each))));
    }
    return own(Query.booleanQuery(parts));
  }

  private Query weighted(Field field, Query query) {
    own(query);
    return field.weight() == 1 ? query : own(Query.boostQuery(query, field.weight()));
  }

  private Query own(Query query) {
    made.add(query);
    return query;
  }

  @Override
  public void close() {
    made.forEach(Query::close);
  }
}
