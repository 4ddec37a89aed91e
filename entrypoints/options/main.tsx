import { Options } from "../../components/options/Options";
import { mount } from "../../components/ui/mount";

mount(<Options />);
