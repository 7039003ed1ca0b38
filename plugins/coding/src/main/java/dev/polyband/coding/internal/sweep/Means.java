package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sweep's figures over its files. So that the curves compare, all are over the same files: those that every codec could code at
 * every rate. A rate at which a codec could code nothing is just missing from its curve, as are those that fail most
 * often, while they would cost the others over half of the files. So is a grade at a rate where
 * PEAQ could not judge every decode, since a mean of the rest would leave out the worst.
 */
public final class Means {
    /** The figures by which a BD-rate is given. */
    static final List<Figure> JUDGES = List.of(Figure.ODG, Figure.ADVANCED_ODG, Figure.NMR, Figure.SNR);

    private static final int MOST_NAMES = 5;

    final String baseline;

    /** By codec, requested rate and file. */
    private final Map<String, Map<Double, List<SweepRow>>> lines;

    private final List<String> setAside = new ArrayList<>();

    /** The indices of the files that count. */
    private final int[] files;

    /** Every codec and rate has a line for each file, in the same order. */
    public Means(List<SweepRow> all, String baseline) {
        this.baseline = baseline;
        lines = all.stream()
                .collect(Collectors.groupingBy(
                        SweepRow::codec,
                        LinkedHashMap::new,
                        Collectors.groupingBy(SweepRow::requestedKbps, TreeMap::new, Collectors.toList())));
        lines.values()
                .forEach(byRate -> byRate.values()
                        .removeIf(own ->
                                own.stream().noneMatch(line -> line.failure().isEmpty())));
        lines.values().removeIf(Map::isEmpty);
        int coded = (int) filesOf(points(), false).count();
        while (points().size() > 1 && 2 * filesOf(points(), true).count() < coded) {
            setAside(points().stream()
                    .max(Comparator.comparingLong(Means::failures))
                    .orElseThrow());
        }
        files = filesOf(points(), true).toArray();
    }

    private List<List<SweepRow>> points() {
        return lines.values().stream()
                .flatMap(byRate -> byRate.values().stream())
                .toList();
    }

    /** Returns the files that all points have, or else those that any has. */
    private static IntStream filesOf(List<List<SweepRow>> points, boolean all) {
        return IntStream.range(0, points.isEmpty() ? 0 : points.get(0).size()).filter(file -> {
            long having = points.stream()
                    .filter(point -> point.get(file).failure().isEmpty())
                    .count();
            return all ? having == points.size() : having > 0;
        });
    }

    private static long failures(List<SweepRow> point) {
        return point.stream().filter(line -> !line.failure().isEmpty()).count();
    }

    private void setAside(List<SweepRow> point) {
        SweepRow first = point.get(0);
        Objects.requireNonNull(lines.get(first.codec())).remove(first.requestedKbps());
        lines.values().removeIf(Map::isEmpty);
        setAside.add(first.codec() + " has no means" + at(first.requestedKbps()) + ", since it failed on "
                + failures(point) + " of " + point.size() + " files");
    }

    private static String at(double rate) {
        return Double.isNaN(rate) ? "" : " at " + Numbers.text(rate) + " kbit/s";
    }

    /** Returns the least certain kind of size that a codec's rows have. */
    String size(String codec) {
        List<String> sizes = lines.getOrDefault(codec, Map.of()).values().stream()
                .flatMap(List::stream)
                .map(SweepRow::size)
                .toList();
        return Stream.of("unknown", "estimated")
                .filter(sizes::contains)
                .findFirst()
                .orElse("counted");
    }

    /** Returns a codec's name as people are to see it beside its rates. */
    String label(String codec) {
        return codec + (size(codec).equals("estimated") ? " (rate estimated)" : "");
    }

    int fileCount() {
        return files.length;
    }

    /** Returns a line for the files that no mean counts, and for the files and the rates that only PEAQ's means lack. */
    public List<String> omissions() {
        if (lines.isEmpty()) {
            return List.of();
        }
        List<SweepRow> all =
                lines.values().iterator().next().values().iterator().next();
        List<String> omissions = new ArrayList<>(setAside);
        codecs().stream()
                .filter(codec -> size(codec).equals("unknown"))
                .forEach(codec -> omissions.add(codec + " has no rate, and so no curve, since the size of its code is"
                        + " unknown; a program writes that to {coded}, and a folder has it in .bin files"));
        if (files.length < all.size()) {
            omissions.add("the means of all codecs leave out what any failed on: "
                    + names(all, IntStream.range(0, all.size()), files));
        }
        for (Figure figure : List.of(Figure.ODG, Figure.ADVANCED_ODG)) {
            int[] graded = filesWith(figure, baseline);
            String version = figure == Figure.ODG ? "basic" : "advanced";
            if (graded.length > 0 && graded.length < files.length) {
                omissions.add("the mean rates count files that the mean " + version + " grades lack: "
                        + names(all, IntStream.of(files), graded));
            }
            for (String codec : graded.length > 0 ? codecs() : List.<String>of()) {
                rates(codec).stream()
                        .filter(rate -> Double.isNaN(mean(codec, rate, figure).value()))
                        .forEach(rate -> omissions.add(
                                codec + " has no mean " + version + " grade" + at(rate) + ", since a decode has none"));
            }
        }
        return omissions;
    }

    private static String names(List<SweepRow> all, IntStream ofFiles, int[] except) {
        List<String> names = ofFiles.filter(file -> Arrays.binarySearch(except, file) < 0)
                .mapToObj(file -> all.get(file).file())
                .toList();
        return String.join(", ", names.subList(0, Math.min(MOST_NAMES, names.size())))
                + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
    }

    List<String> codecs() {
        return files.length == 0 ? List.of() : List.copyOf(lines.keySet());
    }

    /** Returns the codecs that can be set against the baseline. */
    List<String> rivals() {
        return codecs().stream()
                .filter(codec -> lines.containsKey(baseline) && !codec.equals(baseline))
                .toList();
    }

    List<Double> rates(String codec) {
        return List.copyOf(lines.getOrDefault(codec, Map.of()).keySet());
    }

    /** Returns the files that have a figure anywhere; PEAQ has none for a short one. A mean rate needs them all. */
    private int[] filesWith(Figure figure, String codec) {
        if (figure == Figure.KBPS || figure == Figure.PAYLOAD) {
            return files;
        }
        return IntStream.of(files)
                .filter(file -> lines.keySet().stream()
                        .filter(other -> figure.isByPeaq() || other.equals(codec))
                        .anyMatch(other -> rates(other).stream()
                                .anyMatch(rate -> !Double.isNaN(value(other, rate, file, figure)))))
                .toArray();
    }

    private double value(String codec, double rate, int file, Figure figure) {
        return Objects.requireNonNull(Objects.requireNonNull(lines.get(codec)).get(rate))
                .get(file)
                .get(figure);
    }

    Estimate mean(String codec, double rate, Figure figure) {
        return Estimate.ofMean(IntStream.of(filesWith(figure, codec))
                .mapToDouble(file -> value(codec, rate, file, figure))
                .toArray());
    }

    /** Returns the payload rates of a codec's curve, over the files that have its figure. */
    double[] places(String codec, Figure figure) {
        return curve(codec, filesWith(figure, codec), Figure.PAYLOAD, 1);
    }

    /** Tells whether a codec and the baseline both came near a rate that was asked for, on average. */
    boolean meetAt(String codec, double rate) {
        return Stream.of(codec, baseline)
                .allMatch(one -> rates(one).contains(rate)
                        && KeptDecode.isNear(mean(one, rate, Figure.PAYLOAD).value(), rate));
    }

    /** Returns a codec's lead over the baseline, file by file, which is far more certain than either mean. */
    Estimate lead(String codec, double rate, Figure figure) {
        boolean comparable = !codec.equals(baseline) && rates(baseline).contains(rate);
        return Estimate.ofMean(IntStream.of(comparable ? filesWith(figure, codec) : new int[0])
                .mapToDouble(file -> value(codec, rate, file, figure) - value(baseline, rate, file, figure))
                .toArray());
    }

    /** Returns the BD-rate of a codec's mean curve against the baseline's, in percent. Below 0, it needs fewer bits. */
    Estimate bdRate(String codec, Figure figure) {
        int[] own = filesWith(figure, codec);
        double sign = figure == Figure.NMR ? -1 : 1;
        return Estimate.ofJackknife(own.length, out -> {
            int[] kept = IntStream.range(0, own.length)
                    .filter(i -> i != out)
                    .map(i -> own[i])
                    .toArray();
            return 100
                    * Math.expm1(BdRate.logRatio(
                            curve(codec, kept, Figure.PAYLOAD, 1),
                            curve(codec, kept, figure, sign),
                            curve(baseline, kept, Figure.PAYLOAD, 1),
                            curve(baseline, kept, figure, sign)));
        });
    }

    /** A point that the whole corpus lacks is also lacking from a part of it. */
    private double[] curve(String codec, int[] ofFiles, Figure figure, double sign) {
        int[] whole = filesWith(figure, codec);
        return rates(codec).stream()
                .mapToDouble(rate -> Double.isNaN(average(codec, rate, whole, figure))
                        ? Double.NaN
                        : sign * average(codec, rate, ofFiles, figure))
                .toArray();
    }

    private double average(String codec, double rate, int[] ofFiles, Figure figure) {
        return IntStream.of(ofFiles)
                .mapToDouble(file -> value(codec, rate, file, figure))
                .average()
                .orElse(Double.NaN);
    }
}
