import { SidePanel } from "../../components/shell/SidePanel";
import { mount } from "../../components/ui/mount";

mount(<SidePanel />);
