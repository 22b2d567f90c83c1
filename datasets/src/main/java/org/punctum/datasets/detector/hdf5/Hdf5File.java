package org.punctum.datasets.detector.hdf5;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.Recording.Axes;
import org.punctum.datasets.detector.array.StackedArray;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.text.NumericOrder;

/** An HDF5 file. A dataset is named by its path, or by the path of a group that holds a series. */
public final class Hdf5File implements ArrayFile {
  private final AddressSpace file;
  private @Nullable DatasetListing catalog;

  public Hdf5File(ByteSource source) {
    file = new AddressSpace(source, new HashMap<>());
  }

  public static boolean matches(ByteSource source) {
    return AddressSpace.superblockPosition(source).isPresent();
  }

  @Override
  public String format() {
    if (file.source.has(0, "MATLAB")) {
      return "MATLAB 7.3";
    }
    return file.root().links().containsKey("cxi_version") ? "CXI" : "HDF5";
  }

  @Override
  public List<Listing> contents() {
    return Stream.concat(
            catalog().items.stream().map(DatasetListing.Item::listing),
            catalog().broken.stream()
                .map(
                    link -> new Listing(link.path(), new long[0], "", link.failure().getMessage())))
        .sorted(Comparator.comparing(Listing::dataset, NumericOrder.NAMES))
        .toList();
  }

  @Override
  public Set<Path> linkedFiles() {
    return catalog().linkedFiles;
  }

  @Override
  public Recording open(@Nullable String dataset, Role role) {
    String given = dataset != null ? dataset : DatasetChoice.choose(file.root(), catalog(), role);
    String path = ("/" + given + "/").replaceAll("/+", "/").replaceFirst("(.)/$", "$1");
    Node node = file.root().find(path).orElseThrow(() -> absent(path, role));
    if (!node.isDataset()) {
      return group(path, node, role);
    }
    Dataset numbers =
        Dataset.of(node)
            .orElseThrow(
                () -> FileFault.that("holds no plain integers or floats in " + path + "."));
    return recording(path, numbers, new NexusMetadata(file.root(), path, node, numbers));
  }

  @Override
  public long badBits(String dataset) {
    return NexusMetadata.badBits(dataset.substring(dataset.lastIndexOf('/') + 1));
  }

  static Recording recording(String path, Dataset dataset, DetectorMetadata metadata) {
    Axes axes = dataset.node().attribute("MATLAB_class").isEmpty() ? Axes.GREY : Axes.MATLAB;
    return new Recording(path, dataset.array(), axes, dataset.encoding(), metadata);
  }

  /** A group stands for its signal, for its numbered parts joined, or for its images stacked. */
  private Recording group(String path, Node group, Role role) {
    for (String signal : List.of(group.attribute("signal"), "data")) {
      if (group.links().containsKey(signal) && group.child(signal).isDataset()) {
        return open(path + "/" + signal, role);
      }
    }
    List<String> parts =
        group.links().keySet().stream().filter(DatasetChoice.PART.asMatchPredicate()).toList();
    List<Dataset> members =
        (parts.isEmpty() ? group.links().keySet() : parts)
            .stream()
                .flatMap(name -> Dataset.of(group.child(name)).stream())
                .filter(member -> member.shape().length >= 2)
                .toList();
    if (members.isEmpty()) {
      throw absent(path, role);
    }
    Dataset first = members.get(0);
    int free = first.shape().length > 2 ? 1 : 0;
    for (Dataset member : members) {
      long[] shape = member.shape();
      if (!member.type().equals(first.type())
          || !Arrays.equals(shape, free, shape.length, first.shape(), free, first.shape().length)) {
        throw absent(path, role);
      }
    }
    StoredArray array =
        free > 0
            ? new JoinedArray(members.stream().map(Dataset::array).toList())
            : new StackedArray(new long[] {members.size()}, number -> members.get(number).array());
    DetectorMetadata metadata = new NexusMetadata(file.root(), path, group, first);
    return new Recording(path, array, Axes.GREY, first.encoding(), metadata);
  }

  private FileFault absent(String path, Role role) {
    List<Listing> arrays =
        contents().stream().filter(listing -> listing.shape().length > 1).toList();
    return ArrayFile.choiceFault(path, role, arrays);
  }

  private DatasetListing catalog() {
    if (catalog == null) {
      catalog = new DatasetListing(file.root());
    }
    return catalog;
  }
}
