/** Tells the simulator that the pendant is a bare screen of 320 by 240. */
import { ControlsColumn } from "ControlsPane";
import { DeviceContainer, DeviceScreen } from "DevicePane";

const size = { width: 320, height: 240 };

export default {
  applicationName: "cusp",
  title: "Cusp",
  ControlsTemplate: ControlsColumn,
  DeviceTemplate: DeviceContainer.template((data) => ({ ...size, contents: [DeviceScreen(data, size)] })),
};
