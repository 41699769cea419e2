(** An error at the edge of a well dies away towards its centre, by a factor that is bounded on whole blocks.

    The classes are counted from the centre. An error d at class k leaves at most inner * d / (outer - d) at class
    k - 1, or inner * d / outer in the proof of a lower bound. Each class absorbs an error up to [slack]. *)

From CrowKimura Require Export Tables Flux.

Section Damping.
  Variables (bits : bigZ) (above : bool) (period : Z) (slack : float).

  (** Bounds on inner and outer, for the classes from the first argument to the second that are congruent to
      the third. *)
  Variable shares_over : Z -> Z -> Z -> option (interval * interval).

  (** The factor for one period, in the [count] periods that end at [last], for any error up to [most]. *)
  Definition period_factor last count (most : float) : option float :=
    descend (fun k (g : float) =>
      let? (inner, outer) := shares_over (last - period * count + 1) last k in
      let taken := if above then mul bits (point g) (point most) else integer 0 in
      let? G := div_positive bits (mul bits inner (point g)) (sub bits outer taken) in Some (hi G))
    (last - period + 1) last one.

  Definition damp_block last count (most : float) : option float :=
    require is_nonneg most && (0 <? count)%Z && (period * count <=? last)%Z in
    let? g := period_factor last count most in
    require at_most g one in let? G := power bits (point g) count in Some (hi (mul bits G (point most))).

  Fixpoint damp (blocks : nat) (count last : Z) (most : float) : bool :=
    if at_most most slack then true else
    match blocks with
    | O => false
    | S blocks =>
        match damp_block last count most with
        | Some rest => damp blocks count (last - period * count)%Z rest
        | None => false
        end
    end.

  (** Shorter blocks give tighter bounds. *)
  Definition dies_away reach most : bool :=
    let try blocks := damp (Z.to_nat (2 * blocks)) (Z.max 1 (reach / period / blocks)) reach most in
    if try 16%Z then true else if try 128%Z then true else try 2048%Z.

  Variables (reach : Z) (error inner outer : Z -> R).
  Hypothesis Hperiod : (0 < period)%Z.
  Hypothesis Hslack : 0 <= slack.
  Hypothesis Hpositive : forall k, (0 < k <= reach)%Z -> 0 < inner k /\ 0 < outer k.
  Hypothesis Hshares : forall first last k n,
    (first <= k - period * n <= last)%Z ->
    whenever (shares_over first last k) (fun '(A, B) => inner (k - period * n)%Z ∈ A /\ outer (k - period * n)%Z ∈ B).
  Hypothesis Hstep : forall k d,
    (0 < k <= reach)%Z -> 0 <= d -> error k <= d + slack -> 0 < outer k - (if above then d else 0) ->
    error (k - 1)%Z <= inner k * d / (outer k - (if above then d else 0)).

  Lemma absorbed last : (0 <= last <= reach)%Z -> error last <= slack -> error 0%Z <= slack.
  Proof.
    intros Hlast H. apply (downward (fun k => error k <= slack) 0 last H); [|lia]. intros k Hk IH.
    destruct (Hpositive (k + 1)%Z); [lia|]. rewrite <- (Z.add_simpl_r k 1).
    eapply Rle_trans; [apply (Hstep _ 0); try lia; destruct above; lra | lra].
  Qed.

  Lemma period_factor_ok last count (most : float) n d :
    (period * count <= last <= reach)%Z -> (0 <= n < count)%Z -> 0 <= d <= most -> error (last - period * n)%Z <= d ->
    whenever (period_factor last count most) (fun g => 0 <= g /\ error (last - period * (n + 1))%Z <= g * d).
  Proof.
    intros Hlast Hn Hd start. replace (last - period * (n + 1))%Z with (last - period + 1 - 1 - period * n)%Z by ring.
    assert (0 <= period * n /\ period * (n + 1) <= period * count)%Z by (clear - Hperiod Hn; nia).
    apply (descend_ok (fun k (g : float) => 0 <= g /\ error (k - period * n)%Z <= g * d));
      [lia | rewrite one_real; lra|].
    intros k g Hk [Hg IH]. eapply whenever_bind; [apply (Hshares _ _ k n); lia|]. intros [A B] [HA HB].
    replace (k - 1 - period * n)%Z with (k - period * n - 1)%Z by ring. set (j := (k - period * n)%Z) in *.
    destruct (Hpositive j) as [Hinner _]; [lia|].
    assert (taken : (if above then g * most else 0) ∈ if above then mul bits (point g) (point most) else integer 0)
      by (destruct above; auto with enclosure).
    apply (whenever_bind (div_positive_ok bits (mul_ok bits _ _ _ _ HA (point_ok g)) (sub_ok bits _ _ _ _ HB taken))).
    intros G (pos & _ & HG). apply (div_le _ _ _ pos) in HG. cbn [whenever].
    assert (room : outer j - (if above then g * most else 0) <= outer j - (if above then g * d else 0)).
    { generalize (Rmult_le_compat_l g _ _ Hg (proj2 Hd)). destruct above; lra. }
    pose proof (Rmult_le_pos _ _ Hg (proj1 Hd)). pose proof (Rmult_le_pos _ _ (Rlt_le _ _ Hinner) Hg).
    assert (nonneg : 0 <= hi G) by (apply Rmult_le_reg_r with (1 := pos); lra). split; [easy|].
    eapply Rle_trans; [apply (Hstep j (g * d)); (lia || lra)|]. apply div_le; [lra|].
    generalize (Rmult_le_compat_r d _ _ (proj1 Hd) (Rle_trans _ _ _ HG (Rmult_le_compat_l _ _ _ nonneg room))). lra.
  Qed.

  Lemma damp_block_ok last count (most : float) :
    (last <= reach)%Z -> error last <= most ->
    whenever (damp_block last count most) (fun rest =>
      (0 <= last - period * count <= reach)%Z /\ error (last - period * count)%Z <= rest).
  Proof.
    intros Hlast start. apply whenever_require. rewrite !andb_true_iff, Z.ltb_lt, Z.leb_le.
    case is_nonneg_spec; [intros Hmost [[_ Hcount] fits] | easy].
    generalize (fun n d => period_factor_ok last count most n d (conj fits Hlast)).
    destruct period_factor as [g|]; [cbn [bind whenever]; intros H | easy].
    apply whenever_require. intros Hg%at_most_le. rewrite one_real in Hg.
    apply (whenever_bind (power_ok bits count (point_ok g))). intros G HG.
    split; [clear - Hperiod Hcount fits Hlast; nia|].
    apply Rle_trans with (powerRZ g count * most); [|apply mul_ok; auto with enclosure].
    apply (upward (fun n => 0 <= powerRZ g n * most <= most /\ error (last - period * n)%Z <= powerRZ g n * most)
             0 count); [rewrite Z.mul_0_r, Z.sub_0_r; simpl; lra | | lia].
    intros n Hn [Hd IH]. destruct (H n _ Hn Hd IH) as [nonneg next].
    replace (powerRZ g (n + 1) * most) with (g * (powerRZ g n * most)); [split; [clear - Hd Hg nonneg; nra | easy]|].
    rewrite <- (Z2Nat.id n), Z.add_1_r, <- Nat2Z.inj_succ, <- !pow_powerRZ by lia. simpl. ring.
  Qed.

  Lemma damp_ok blocks count : forall last (most : float),
    (0 <= last <= reach)%Z -> error last <= most -> damp blocks count last most = true -> error 0%Z <= slack.
  Proof.
    induction blocks as [|blocks IH]; intros last most Hlast H; cbn [damp];
      (destruct at_most eqn:E; [intros _; apply at_most_le in E; apply (absorbed last Hlast); lra|]); [easy|].
    generalize (damp_block_ok last count most (proj2 Hlast) H). destruct damp_block; [intros []; now apply IH | easy].
  Qed.

  Lemma dies_away_ok (most : float) :
    (0 <= reach)%Z -> error reach <= most -> dies_away reach most = true -> error 0%Z <= slack.
  Proof.
    intros Hreach H. pose proof (fun blocks count => damp_ok blocks count reach most ltac:(lia) H) as G.
    unfold dies_away. do 2 (destruct damp eqn:E at 1; [intros _; exact (G _ _ E) | clear E]). apply G.
  Qed.
End Damping.
