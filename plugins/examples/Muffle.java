import dev.polyband.*;
import dev.polyband.plugin.*;
import java.util.List;
import java.util.function.Consumer;

public class Muffle implements Plugin {
    public List<Parameter> parameters() {
        return List.of(Parameter.number("cutoff", Unit.HZ, 200, 20_000, 1000, "Where the highs start to fall.")
                .moving());
    }

    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        return new BandGains(settings.moving("cutoff"), (cutoff, hz, power) -> 1 / (1 + Math.pow(hz / cutoff, 2)));
    }
}
