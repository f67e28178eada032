import com.bigdata.rdf.sail.webapp.BigdataRDFServletContextListener;
import com.bigdata.rdf.sail.webapp.RESTServlet;
import java.net.InetSocketAddress;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.servlet.ServletContextHandler;

/** Serves the store that ./store.properties describes, on loopback at the given port. */
class Blazegraph {
  public static void main(String[] arguments) throws Exception {
    ServletContextHandler context = new ServletContextHandler();
    context.setInitParameter("propertyFile", "store.properties");
    context.setInitParameter("namespace", "kb");
    context.setInitParameter("create", "true");
    context.setMaxFormContentSize(20 << 20); // As in Blazegraph's own distribution.
    context.addEventListener(new BigdataRDFServletContextListener());
    context.addServlet(RESTServlet.class, "/sparql");

    Server server = new Server(new InetSocketAddress("127.0.0.1", Integer.parseInt(arguments[0])));
    server.setHandler(context);
    server.start();
  }
}
