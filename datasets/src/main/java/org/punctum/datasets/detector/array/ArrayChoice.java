package org.punctum.datasets.detector.array;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.ArrayFile.Role;

/**
 * The rules, common to all formats, that find an array when the user names none. Each narrows the
 * candidates, unless it would leave none.
 */
public final class ArrayChoice {
  private static final Pattern AUXILIARY =
      Pattern.compile("(?i)(mask|dark|flat|white|background)[^/]*$|^/#refs#/|/detectorSpecific/");
  private static final Map<Role, Pattern> NAMED_FOR_ROLE =
      Map.of(
          Role.DARK, Pattern.compile("(?i)(dark|background)[^/]*$"),
          // NeXus's flatfield is a finished correction factor, not a flat frame.
          Role.FLAT, Pattern.compile("(?i)(white|flat(?!field))[^/]*$"),
          Role.PIXEL_MASK, Pattern.compile("(?i)mask[^/]*$"));

  /** Lists of positions and vectors have up to this many columns. */
  private static final int WIDEST_TABLE = 3;

  private ArrayChoice() {}

  /**
   * Returns the images that are named for the role or, failing those, what the format's own rule
   * for frames makes of the images that are named for no role.
   */
  public static <T> List<T> candidates(
      List<T> all, Function<T, Listing> listing, Role role, UnaryOperator<List<T>> frames) {
    List<T> arrays = all.stream().filter(item -> sidesOver(1, listing.apply(item)) > 0).toList();
    arrays = narrow(arrays, item -> listing.apply(item).shape().length >= 2);
    arrays = narrow(arrays, item -> sidesOver(WIDEST_TABLE, listing.apply(item)) >= 2);
    Pattern named = NAMED_FOR_ROLE.get(role);
    List<T> forRole =
        arrays.stream()
            .filter(item -> named != null && named.matcher(listing.apply(item).dataset()).find())
            .toList();
    return forRole.isEmpty()
        ? frames.apply(
            narrow(arrays, item -> !AUXILIARY.matcher(listing.apply(item).dataset()).find()))
        : forRole;
  }

  public static <T> List<T> narrow(List<T> items, Predicate<T> rule) {
    List<T> kept = items.stream().filter(rule).toList();
    return kept.isEmpty() ? items : kept;
  }

  private static long sidesOver(int length, Listing array) {
    return Arrays.stream(array.shape()).filter(side -> side > length).count();
  }
}
