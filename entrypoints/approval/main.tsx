import { ApprovalWindow } from "../../components/approvals/ApprovalWindow";
import { mount } from "../../components/ui/mount";

mount(<ApprovalWindow />);
