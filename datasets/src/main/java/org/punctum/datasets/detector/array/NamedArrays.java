package org.punctum.datasets.detector.array;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Recording.Axes;
import org.punctum.datasets.text.NumericOrder;

/**
 * A file of arrays with names such as {@code scan/frames}. The name of a group stands for its
 * equally shaped images, stacked in numeric order.
 */
public interface NamedArrays extends ArrayFile {
  /** Returns what a fault is reported for. */
  ByteSource source();

  /** Opens the array of this name, which has no slash at either end. */
  Optional<Recording> find(String name);

  /** Returns the arrays that may be taken when none is named. */
  default List<Listing> candidates() {
    return contents();
  }

  @Override
  default Recording open(@Nullable String dataset, Role role) {
    String name = dataset == null ? choose(role) : dataset.replaceAll("^/+|/+$", "");
    return find(name)
        .or(() -> stacked(name))
        .orElseThrow(() -> ArrayFile.choiceFault(dataset, role, contents()));
  }

  private String choose(Role role) {
    List<Listing> choices =
        ArrayChoice.candidates(
            candidates(),
            Function.identity(),
            role,
            images -> ArrayChoice.narrow(images, image -> image.shape().length > 2));
    if (choices.size() != 1) {
      throw ArrayFile.choiceFault(null, role, choices);
    }
    return choices.get(0).dataset();
  }

  private Optional<Recording> stacked(String group) {
    Pattern member = Pattern.compile((group.isEmpty() ? "" : Pattern.quote(group + "/")) + "[^/]+");
    List<Listing> images =
        candidates().stream()
            .filter(array -> member.matcher(array.dataset()).matches())
            .filter(array -> Arrays.stream(array.shape()).filter(side -> side > 1).count() > 1)
            .sorted(Comparator.comparing(Listing::dataset, NumericOrder.NAMES))
            .toList();
    if (images.stream().map(image -> Box.show(image.shape()) + image.dtype()).distinct().count()
            != 1
        || images.get(0).shape().length != 2) {
      return Optional.empty();
    }
    IntFunction<Recording> image =
        number -> source().guard(() -> find(images.get(number).dataset()).orElseThrow());
    StoredArray array =
        new StackedArray(new long[] {images.size()}, number -> image.apply(number).array());
    return Optional.of(
        new Recording(
            group.isEmpty() ? "/" : group,
            array,
            Axes.GREY,
            image.apply(0).encoding(),
            DetectorMetadata.NONE));
  }
}
