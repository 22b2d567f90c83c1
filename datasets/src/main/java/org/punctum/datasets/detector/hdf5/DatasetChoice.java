package org.punctum.datasets.detector.hdf5;

import static org.punctum.datasets.detector.array.ArrayChoice.narrow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.punctum.datasets.detector.array.ArrayChoice;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.hdf5.DatasetListing.Broken;
import org.punctum.datasets.detector.hdf5.DatasetListing.Item;

/**
 * Finds the frames of a file in which the user named no dataset. Each rule narrows the candidates,
 * unless it would leave none; if several remain, the user must choose.
 */
final class DatasetChoice {
  /** One of the numbered parts of an Eiger's series. */
  static final Pattern PART = Pattern.compile("data_\\d{5,}");

  private static final Pattern CONVENTIONAL =
      Pattern.compile("(/entry[^/]*/(data[^/]*|instrument[^/]*/[^/]+)|/exchange)/data");

  private DatasetChoice() {}

  /** Returns the path of a dataset, or of a group that holds a series. */
  static String choose(Node root, DatasetListing catalog, Role role) {
    List<Item> items =
        ArrayChoice.candidates(
            catalog.items, Item::listing, role, images -> frames(root, catalog, images));
    Map<Node.Identity, Listing> choices = new LinkedHashMap<>();
    for (Item item : items) {
      if (!PART.matcher(item.name()).matches()) {
        choices.putIfAbsent(item.dataset().node().identity(), item.listing());
      } else if (!item.group().links().containsKey("data")) {
        choices.putIfAbsent(item.group().identity(), series(item));
      }
    }
    if (choices.isEmpty()) {
      requireUnbroken(catalog, true);
    }
    if (choices.size() != 1) {
      throw ArrayFile.choiceFault(null, role, List.copyOf(choices.values()));
    }
    return choices.values().iterator().next().dataset();
  }

  private static List<Item> frames(Node root, DatasetListing catalog, List<Item> images) {
    // Some other array must never stand in for frames that are missing or damaged.
    if (images.stream().noneMatch(item -> isDeclared(item) && rank(item) > 2)) {
      requireUnbroken(catalog, false);
    }
    List<Item> items = narrow(narrow(images, DatasetChoice::isDeclared), item -> rank(item) > 2);
    String entry = root.attribute("default");
    String plot = root.links().containsKey(entry) ? root.child(entry).attribute("default") : "";
    return narrow(items, item -> item.path().startsWith("/" + entry + "/" + plot + "/"));
  }

  private static void requireUnbroken(DatasetListing catalog, boolean anyLink) {
    for (Broken link : catalog.broken) {
      String name = link.path().substring(link.path().lastIndexOf('/') + 1);
      if (anyLink || !link.symbolic() || name.equals("data") || PART.matcher(name).matches()) {
        throw link.failure();
      }
    }
  }

  /** Returns whether NeXus, CXI or Data Exchange marks the dataset as the measurement. */
  private static boolean isDeclared(Item item) {
    String groupClass = item.group().attribute("NX_class");
    return CONVENTIONAL.matcher(item.path()).matches()
        || PART.matcher(item.name()).matches()
        || item.name().equals(item.group().attribute("signal"))
        || item.dataset().node().attribute("signal").equals("1")
        || (item.name().equals("data") && Set.of("NXdata", "NXdetector").contains(groupClass));
  }

  private static Listing series(Item part) {
    String group = part.path().substring(0, Math.max(1, part.path().lastIndexOf('/')));
    return new Listing(group, part.dataset().shape(), part.dataset().type().dtype(), null);
  }

  private static int rank(Item item) {
    return item.dataset().shape().length;
  }
}
