import { mount } from "../../components/ui/mount";
import { ViewsPage } from "../../components/views/ViewsPage";

mount(<ViewsPage />);
