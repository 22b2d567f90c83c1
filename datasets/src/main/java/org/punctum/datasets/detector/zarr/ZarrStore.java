package org.punctum.datasets.detector.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.NamedArrays;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.Rescaling;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.PathNames;

/** A Zarr store in a folder, with OME-Zarr's pyramids and axes. */
public final class ZarrStore implements NamedArrays {
  private static final int MAX_DEPTH = 16;

  private final OpenFiles files;
  private final ZarrNode root;
  private final List<Listing> arrays = new ArrayList<>();

  /** The arrays that are no measurements: reduced copies of an image, and labels. */
  private final Set<String> derived = new HashSet<>();

  private boolean listed;

  public ZarrStore(ByteSource folder) {
    files = folder.files();
    root =
        ZarrNode.at(files, folder.path())
            .orElseThrow(
                () -> FileFault.corrupt("is a folder, and lacks the metadata of a Zarr store."));
  }

  @Override
  public ByteSource source() {
    return root.folder();
  }

  @Override
  public String format() {
    return "Zarr " + root.version();
  }

  @Override
  public List<Listing> contents() {
    if (!listed) {
      arrays.clear();
      list(root, "", 0, false);
      listed = true;
    }
    return arrays;
  }

  @Override
  public List<Listing> candidates() {
    return contents().stream().filter(array -> !derived.contains(array.dataset())).toList();
  }

  @Override
  public Optional<Recording> find(String name) {
    Optional<ZarrNode> found =
        name.isEmpty()
            ? Optional.of(root)
            : ZarrNode.at(files, PathNames.resolve(root.folder().path(), name));
    return found.flatMap(
        node ->
            node.isArray()
                ? Optional.of(node.folder().guard(() -> recording(name, node)))
                : levels(node).stream().findFirst().flatMap(full -> find(join(name, full))));
  }

  private void list(ZarrNode node, String name, int depth, boolean labels) {
    if (node.isArray()) {
      node.folder().guard(() -> ZarrArray.listing(name, node)).ifPresent(arrays::add);
      if (labels) {
        derived.add(name);
      }
      return;
    }
    FileFault.check(depth < MAX_DEPTH, "its groups lead in a circle");
    levels(node).stream().skip(1).forEach(level -> derived.add(join(name, level)));
    boolean inLabels = labels || (depth > 0 && node.ome("labels").isArray());
    files.children(node.folder().path()).stream()
        .filter(FileStatus::isDirectory)
        .map(FileStatus::getPath)
        .sorted(Comparator.comparing(Path::getName, NumericOrder.NAMES))
        .forEach(
            path ->
                ZarrNode.at(files, path)
                    .ifPresent(
                        child -> list(child, join(name, path.getName()), depth + 1, inLabels)));
  }

  /** Returns the arrays of an OME-Zarr image, from the full resolution down. */
  private static List<String> levels(ZarrNode group) {
    List<String> levels =
        group.ome("multiscales").path(0).path("datasets").findValuesAsText("path");
    FileFault.check(
        levels.stream().noneMatch(level -> level.matches("[./]*|(.*/)?\\.\\.(/.*)?")),
        "an image names a level outside itself");
    return levels;
  }

  private Recording recording(String name, ZarrNode node) {
    ZarrArray array = new ZarrArray(node);
    StoredArray values = array.values();
    List<Axis> axes = axes(node, values.shape().length);
    // By the CF conventions, which xarray follows, integers may stand for other numbers.
    Optional<DoubleUnaryOperator> packing =
        Rescaling.of(
            node.attributes().path("scale_factor").asDouble(1),
            node.attributes().path("add_offset").asDouble(0));
    JsonNode missing =
        packing.isPresent() && node.version() == 2
            ? node.metadata().path("fill_value")
            : node.attributes().path("_FillValue");
    return new Recording(
        name,
        values,
        Recording.Axes.GREY,
        array.encoding(),
        new DetectorMetadata() {
          @Override
          public List<Axis> axes() {
            return axes;
          }

          @Override
          public Optional<Interval> gapValues() {
            return Optional.of(new Interval(missing.asDouble(), missing.asDouble()))
                .filter(marker -> missing.isNumber());
          }

          @Override
          public Optional<DoubleUnaryOperator> linearValue(long frame) {
            return packing;
          }
        });
  }

  /** An image's axes are declared by its group, even if the array was named by itself. */
  private List<Axis> axes(ZarrNode array, int rank) {
    Path path = array.folder().path();
    Optional<JsonNode> image =
        Optional.ofNullable(path.getParent())
            .flatMap(parent -> ZarrNode.at(files, parent))
            .filter(parent -> levels(parent).contains(path.getName()))
            .map(parent -> parent.ome("multiscales").path(0));
    JsonNode declared =
        Stream.of(
                image.orElse(MissingNode.getInstance()).path("axes"),
                array.metadata().path("dimension_names"),
                array.attributes().path("_ARRAY_DIMENSIONS"))
            .filter(JsonNode::isArray)
            .findFirst()
            .orElse(MissingNode.getInstance());
    if (declared.isEmpty()) {
      // Before version 0.3, every image had these five.
      return image.isPresent() && rank == 5
          ? Stream.of("t", "c", "z", "y", "x").map(Axis::named).toList()
          : List.of();
    }
    FileFault.check(
        declared.size() == rank,
        "it names %s axes for an array of %s".formatted(declared.size(), rank));
    return IntStream.range(0, rank).mapToObj(axis -> axis(declared.get(axis))).toList();
  }

  private static Axis axis(JsonNode declared) {
    Axis axis =
        Axis.named(declared.isObject() ? declared.path("name").asText("") : declared.asText(""));
    return switch (axis.kind() == Axis.Kind.OTHER ? declared.path("type").asText() : "") {
      case "time" -> new Axis(axis.name(), Axis.Kind.TIME);
      case "channel" -> new Axis(axis.name(), Axis.Kind.CHANNEL);
      default -> axis;
    };
  }

  private static String join(String group, String name) {
    return group.isEmpty() ? name : group + "/" + name;
  }
}
