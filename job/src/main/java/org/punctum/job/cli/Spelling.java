package org.punctum.job.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the word that a user probably meant. */
final class Spelling {
  private Spelling() {}

  /** Returns a sentence, with a space before it, that names the nearest known word. */
  static String suggest(String typed, Collection<String> known) {
    String lower = typed.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(word -> word.length() > 2)
        .min(
            Comparator.comparing((String word) -> !word.startsWith(lower))
                .thenComparing(word -> LevenshteinDistance.getDefaultInstance().apply(lower, word)))
        .map(word -> " Did you mean " + word + "?")
        .orElse("");
  }
}
