package planning;

import dev.recourse.report.Report;
import dev.recourse.runtime.Solution;
import java.io.IOException;
import java.nio.file.Path;

public class Main {
  public static void main(String[] args) throws IOException {
    Solution<Shop> plan = ShopModel.of(() -> new Shop(Shop.FORECAST)).solve();
    System.out.println(plan);

    Path file = Path.of("target", "plan.html");
    Report.of(plan)
        .title("Weekly orders")
        .fan("Stock", Shop.FORECAST.size(), Shop::stock)
        .write(file);
    System.out.println("The report is in " + file.toAbsolutePath());
  }
}
