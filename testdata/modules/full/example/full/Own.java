package example.full;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import java.util.List;
import java.util.function.Consumer;

/** The application's own effect, in a package that it does not export. */
public final class Own implements Plugin {
    @Override
    public String name() {
        return "own";
    }

    @Override
    public String summary() {
        return "Changes nothing.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of();
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        return block -> {};
    }
}
