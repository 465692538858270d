using BlackjackCluster.Cli;

return Bjc.Run(args);
