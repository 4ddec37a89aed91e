import { SidePanel } from "../../components/shell/SidePanel";
import { mount } from "../../components/ui/mount";
import { restoreChat } from "../../lib/screens/chat/window/open-chat";

void restoreChat();
mount(<SidePanel />);
